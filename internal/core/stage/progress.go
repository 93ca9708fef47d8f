package stage

// Progress is told how far a long task has come. It may be called from several
// goroutines.
type Progress func(task string, done, total int)

// Step tells of the start of a task that is a single step, and returns a function that tells of its end.
// p may be nil.
func (p Progress) Step(task string) (end func()) {
	if p == nil {
		return func() {}
	}
	p(task, 0, 1)
	return func() { p(task, 1, 1) }
}
