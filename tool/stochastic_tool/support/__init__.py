# SPDX-License-Identifier: GPL-2.0-only
"""Text, files and processes, for every stage."""
