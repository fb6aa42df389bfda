// SPDX-License-Identifier: GPL-2.0-only

/**
 * @defgroup stochastic Stochastic
 * Generators, random variables, queues and statistics whose randomness can be chosen and tested.
 */

/**
 * @ingroup stochastic
 * @defgroup stochastic-support Support
 * Reports of bad input, numbers and words as text, and the differences between ns-3's versions.
 */

/**
 * @ingroup stochastic
 * @defgroup stochastic-generator Generators
 * Engines, and the specs that name them. Plain C++: bad input throws std::invalid_argument.
 */

/**
 * @ingroup stochastic
 * @defgroup stochastic-lcg-theory LCG theory
 * Periods, distances and lattices of linear congruential generators. Plain C++.
 */

/**
 * @ingroup stochastic
 * @defgroup stochastic-statistics Statistics
 * Tests, intervals, percentiles and warm-up. Plain C++: bad input throws std::invalid_argument.
 */

/**
 * @ingroup stochastic
 * @defgroup stochastic-variable Random variables
 * RandomVariableStream on a chosen generator.
 */

/**
 * @ingroup stochastic
 * @defgroup stochastic-queue Queues
 * Stations and their disciplines, sources, networks, their monitor, and their theory.
 */

/**
 * @ingroup stochastic
 * @defgroup stochastic-scheduler Schedulers
 * Event schedulers.
 */

/**
 * @ingroup stochastic
 * @defgroup stochastic-helper Helpers
 * What the author of a model calls.
 */

/**
 * @ingroup stochastic
 * @defgroup stochastic-study Studies
 * The experiments behind the module's programs. A model has no need of them.
 */

/**
 * @ingroup stochastic
 * @defgroup stochastic-io Input and output
 * Options, tables, figures and files for the module's programs. A model has no need of them.
 */
