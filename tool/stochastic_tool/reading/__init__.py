# SPDX-License-Identifier: GPL-2.0-only
"""From the output of one run to its values."""
