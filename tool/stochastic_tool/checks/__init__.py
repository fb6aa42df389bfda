# SPDX-License-Identifier: GPL-2.0-only
"""The checks of a program or a generator. None is a study, and none uses another."""
