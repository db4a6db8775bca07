"""From a discriminant to its class numbers and a basis of its group."""
