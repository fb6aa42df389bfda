# SPDX-License-Identifier: GPL-2.0-only
"""Exporters: each turns a report into one kind of output."""
