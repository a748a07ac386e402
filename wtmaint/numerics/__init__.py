"""The kernel decorator and its cache; keyed random streams; array types."""
