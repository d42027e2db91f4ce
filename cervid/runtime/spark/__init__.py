"""The engine that evaluates a program as rounds of DataFrame joins on Spark."""
