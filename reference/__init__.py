"""The lecture algorithms, one module a topic. Keyword-only options select a lecture's reading."""
