// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_SPEC_FIELDS_H
#define STOCHASTIC_SPEC_FIELDS_H

/**
 * @file
 * @ingroup stochastic-generator
 */

#include "stochastic-generator.h"

#include "ns3/stochastic-words.h"

#include <map>
#include <optional>
#include <string>
#include <vector>

namespace ns3::stochastic
{

/**
 * @ingroup stochastic-generator
 * A generator spec, name[:variant][,key=value...], split up for a GeneratorFactory.
 * A field that the factory does not take is an error.
 */
class SpecFields
{
  public:
    /// @param spec the user's text
    explicit SpecFields(const std::string& spec);

    /// @return what precedes the colon, in lower case
    const std::string& GetName() const;

    /// @return the value of @p key in lower case, if the spec has one
    std::optional<std::string> Take(const std::string& key);

    /// @return the same in the letter case of the spec, as a file's name needs
    std::optional<std::string> TakeVerbatim(const std::string& key);

    /// @return a first field without a key, as in gsl:taus2
    std::optional<std::string> TakeVariant();

    /// @return a generator with this spec's name, and its seed if it has one in the given range
    Generator MakeGenerator(Uint128 minSeed, Uint128 maxSeed);

    /// Throws if a field has not been taken.
    void RefuseTheRest() const;

  private:
    std::string m_name;                          //!< what precedes the colon
    std::optional<std::string> m_variant;        //!< until it is taken
    std::map<std::string, std::string> m_values; //!< the fields not yet taken
    std::vector<std::string> m_knownKeys;        //!< what the factory has asked for
};

} // namespace ns3::stochastic

#endif // STOCHASTIC_SPEC_FIELDS_H
