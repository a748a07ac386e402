"""The parts of `optimize`: what is searched, the search, its trials and the shortlist."""
