# SPDX-License-Identifier: GPL-2.0-only
"""A generator in TestU01 or dieharder."""
