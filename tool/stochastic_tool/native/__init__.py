# SPDX-License-Identifier: GPL-2.0-only
"""The tool's C++ parts: how they are built, and what they report."""
