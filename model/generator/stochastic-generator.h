// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_GENERATOR_H
#define STOCHASTIC_GENERATOR_H

/**
 * @file
 * @ingroup stochastic-generator
 */

#include "stochastic-engine.h"
#include "stochastic-lcg.h"
#include "stochastic-stream-key.h"

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace ns3::stochastic
{

class SpecFields;

/// The spec that every variable and program starts with.
constexpr const char* DEFAULT_GENERATOR = "lcg128";

/**
 * @ingroup stochastic-generator
 * What a spec such as "lcg:m=100,a=13,c=1,seed=1" stands for: a maker of engines, and what is
 * known about them.
 */
struct Generator
{
    std::string family;          //!< the spec in its normal form, without the seed
    std::optional<Uint128> seed; //!< the textbook seed, which overrides seed, run and stream
    std::optional<Lcg> lcg;      //!< the recurrence, if it is an LCG
    std::string period;          //!< as text; empty if unknown, and for an LCG, see FindPeriod()
    double log2Period{0};        //!< of the period, where that is given

    /// Makes an engine, ignoring the key if there is a seed. Empty if IsNs3Stream().
    std::function<std::unique_ptr<Engine>(StreamKey)> make;

    /// @return whether this is plain "mrg32k3a": a variable's own ns-3 stream
    bool IsNs3Stream() const;

    /// @return whether this is LCG128, under whatever name
    bool IsLcg128() const;

    /// @return the spec in its normal form, which ParseGenerator() reads back
    std::string GetSpec() const;

    /// @return the same family with the textbook seed @p text
    Generator WithSeed(const std::string& text) const;

    /// @return the sequence that a variable on stream @p id would draw
    std::unique_ptr<Engine> MakeEngine(const StreamId& id) const;

    /// @return the state from which an LCG starts on stream @p id
    Uint128 GetLcgSeed(const StreamId& id) const;
};

/**
 * @param spec name[:key=value,...], in any letter case
 * @param name the option or attribute that held it, for the error
 * @return the generator
 */
Generator ParseGenerator(const std::string& spec, const std::string& name = "generator");

/// One text for each parameter of an LCG.
struct LcgFields
{
    std::string m;    //!< modulus
    std::string a;    //!< multiplier
    std::string c;    //!< increment
    std::string seed; //!< seed
};

/**
 * @param values the parameters; an empty seed is derived from the stream
 * @param names what the user called them, for the errors
 * @return the generator
 */
Generator MakeLcgGenerator(const LcgFields& values, const LcgFields& names);

/// Turns the fields of a spec into a generator, or throws std::invalid_argument.
using GeneratorFactory = std::function<Generator(SpecFields&)>;

/// Makes a new lower-case @p name usable in every spec of this process.
void RegisterGenerator(const std::string& name, GeneratorFactory factory);

/// @return the registered names, in alphabetical order
std::vector<std::string> GetGeneratorNames();

/// @return the names that may follow "gsl:"; none if the module was built without GSL
std::vector<std::string> GetGslNames();

} // namespace ns3::stochastic

#endif // STOCHASTIC_GENERATOR_H
