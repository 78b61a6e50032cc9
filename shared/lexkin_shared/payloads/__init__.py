"""What travels between the stages: charts, forests, expected counts and requests."""
