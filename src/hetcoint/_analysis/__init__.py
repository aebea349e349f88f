"""The whole analysis: in what order the questions are asked, and what follows from each answer."""
