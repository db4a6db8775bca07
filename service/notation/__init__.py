"""Text, JSON and tables in; integers and forms out. Nothing is ever evaluated."""
