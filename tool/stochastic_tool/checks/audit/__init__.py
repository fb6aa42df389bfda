# SPDX-License-Identifier: GPL-2.0-only
"""Which streams a program used, and whether it used them well."""
