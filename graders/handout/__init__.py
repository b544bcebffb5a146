"""What students are given: stubs, a guide and a checker with the public cases."""
