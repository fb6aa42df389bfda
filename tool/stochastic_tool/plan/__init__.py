# SPDX-License-Identifier: GPL-2.0-only
"""What is to be run and read: points, runs and generators."""
