"""The mathematics, in exact integers. It knows nothing of HTTP, SQL or settings."""
