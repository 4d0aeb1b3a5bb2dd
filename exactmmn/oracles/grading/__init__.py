"""Running another program on cases, judging its answers, and shrinking its failures."""
