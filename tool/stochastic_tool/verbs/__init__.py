# SPDX-License-Identifier: GPL-2.0-only
"""Each verb parses its options into a plan, and prints a report."""
