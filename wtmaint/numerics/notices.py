"""The log of notices: what a waiting user should be told, although it is no warning."""

import logging

NOTICE = 25
"""The level between information and warnings. The command line prints it, and no report does."""

notices = logging.getLogger(__name__)
notices.setLevel(NOTICE)
