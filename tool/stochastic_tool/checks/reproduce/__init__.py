# SPDX-License-Identifier: GPL-2.0-only
"""Whether a program does the same twice, and why not."""
