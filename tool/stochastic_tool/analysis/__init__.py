# SPDX-License-Identifier: GPL-2.0-only
"""From values to intervals, comparisons and findings."""
