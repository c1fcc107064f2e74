"""A package, so that its tests share one browser that ends with them."""
