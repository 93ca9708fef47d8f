package stage

import (
	"github.com/forestcarbon/forestcarbon/config"
	"github.com/forestcarbon/forestcarbon/internal/base/coefficient"
)

// Subjects describes strata to coefficient sets, with the attributes of their
// regions and the names that the config says they are like.
type Subjects struct {
	like       map[[2]string]string // column and name, or column alone
	attributes map[string]coefficient.Where
	context    *Context
	// The names that set a kind apart.
	regions, ageClasses map[string]bool
}

// NewSubjects reads the table regions, which a stage that calls it should list
// among those it reads.
func NewSubjects(treatAs []config.TreatAs, c *Context) *Subjects {
	s := &Subjects{like: map[[2]string]string{}, attributes: map[string]coefficient.Where{}, context: c}
	for _, t := range treatAs {
		s.like[[2]string{t.Column, t.Name}] = t.As
	}
	if regions := c.Table("regions"); regions != nil {
		region := regions.Texts("region")
		attribute := regions.Texts("attribute")
		value := regions.Texts("value")
		for row := range regions.Len() {
			name := region.At(row)
			if attribute.At(row) == "treat_as" {
				s.like[[2]string{"region", name}] = value.At(row)
				continue
			}
			if s.attributes[name] == nil {
				s.attributes[name] = coefficient.Where{}
			}
			s.attributes[name][attribute.At(row)] = value.At(row)
		}
	}
	return s
}

// Kind returns the stratum without its region and age class, unless something sets
// them apart. Strata of one kind match the same coefficients, so a stage can
// remember what it found for a kind. All coefficients must be in the context by now.
func (s *Subjects) Kind(stratum Stratum) Stratum {
	if s.regions == nil {
		s.regions = s.named("region")
		s.ageClasses = s.named("age_class")
	}
	if !s.regions[stratum.Region] && s.attributes[stratum.Region] == nil {
		stratum.Region = ""
	}
	if !s.ageClasses[stratum.AgeClass] && stratum.AgeClass != Treeless {
		stratum.AgeClass = ""
	}
	return stratum
}

// named returns a column's names that a coefficient has as its condition, or that
// are said to be like another.
func (s *Subjects) named(column string) map[string]bool {
	names := map[string]bool{}
	for i := range s.context.Coefficients {
		if name := s.context.Coefficients[i].Where[column]; name != "" {
			names[name] = true
		}
	}
	for key := range s.like {
		if key[0] == column && key[1] != "" {
			names[key[1]] = true
		}
	}
	return names
}

// Of returns the subject for a stratum.
func (s *Subjects) Of(stratum Stratum) coefficient.Subject {
	subject := coefficient.Subject{Is: coefficient.Where{}}
	for name, value := range s.attributes[stratum.Region] {
		subject.Is[name] = value
	}
	for d, value := range [...]string{stratum.Region, stratum.SoilType, stratum.Species, stratum.AgeClass} {
		column := StratumColumns[d]
		subject.Is[column] = value
		like, ok := s.like[[2]string{column, value}]
		if !ok && value != Treeless {
			like, ok = s.like[[2]string{column, ""}]
		}
		if ok {
			if subject.Like == nil {
				subject.Like = coefficient.Where{}
			}
			subject.Like[column] = like
		}
	}
	return subject
}
