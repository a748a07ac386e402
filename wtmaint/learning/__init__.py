"""The learners, their checkpoints, and the Gymnasium adapters. Only here is torch used."""
