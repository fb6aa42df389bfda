// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_PRELOAD_INTERFACE_H
#define STOCHASTIC_PRELOAD_INTERFACE_H

/**
 * @file
 * @ingroup stochastic-generator
 */

#include <cstdint>

namespace ns3::stochastic
{

/**
 * What the preload library of utils/stochastic offers to the module's own variables, which do
 * not draw through RngStream. They look it up by name, so a program and a library from different
 * releases can meet: a change to this struct needs a new name.
 */
struct PreloadInterface
{
    /// The spec that replaces every stream's generator, or null.
    const char* swappedSpec;

    /**
     * Tells the library that @p rngStream has only served as the key of another generator.
     * @param keyDraws how many of the stream's draws went into the key
     * @param spec that generator
     * @return the counter to raise at each of its draws
     */
    uint64_t* (*adopt)(const void* rngStream, unsigned keyDraws, const char* spec);
};

/// The name of a C function without parameters that returns a const PreloadInterface*.
constexpr const char* PRELOAD_SYMBOL = "StochasticPreloadInterface1";

} // namespace ns3::stochastic

#endif // STOCHASTIC_PRELOAD_INTERFACE_H
