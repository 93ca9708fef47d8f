package vector

// Product is a series whose values are Outer × (Inner × Of).
type Product struct {
	Outer, Inner float64
	Of           []float64
}

// AddProducts adds each product in turn to to. They must be as long.
func AddProducts(to []float64, products ...Product) {
	for i := range products {
		checkLengths(to, products[i].Of)
	}
	for i := addProductsVectors(to, products); i < len(to); i++ {
		for _, p := range products {
			to[i] += float64(p.Outer * float64(p.Inner*p.Of[i]))
		}
	}
}
