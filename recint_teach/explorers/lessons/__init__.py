"""One definition for each lesson, in a file with the name of its explorer."""
