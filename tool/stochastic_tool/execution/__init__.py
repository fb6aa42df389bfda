# SPDX-License-Identifier: GPL-2.0-only
"""Carries a plan out, here or on a cluster, into a store."""
