"""What notes mean: labels, tasks, tags, questions, stars, and the things that they name."""
