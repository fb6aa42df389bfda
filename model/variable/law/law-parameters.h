// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_LAW_PARAMETERS_H
#define STOCHASTIC_LAW_PARAMETERS_H

/**
 * @file
 * @ingroup stochastic-variable
 */

#include "ns3/stochastic-spec-fields.h"

namespace ns3::stochastic
{

/// The values that a parameter may have.
struct Range
{
    double least;        //!< included
    double most;         //!< included
    const char* words;   //!< for the error
    bool isWhole{false}; //!< whether fractions are refused
};

/// The parameters in a law's spec. A bad one throws std::invalid_argument.
class LawParameters
{
  public:
    /// @param spec the user's text
    explicit LawParameters(const std::string& spec);

    /// @return the law's name, in lower case
    const std::string& GetName() const;

    /// @return the number @p key, which must be given unless it has a @p standard value
    double Take(const std::string& key, const Range& range, std::optional<double> standard = {});

    /// @return the text @p key, in the letter case of the spec; empty if it is not given
    std::string TakeText(const std::string& key, bool isNeeded = false);

    /// Refuses a key that has not been taken, and then one that is missing, so that a misspelt key
    /// is named as such. @return the spec in a normal form
    std::string Finish() const;

  private:
    SpecFields m_fields;                //!< those not yet taken
    std::string m_normalForm;           //!< of those taken
    std::vector<std::string> m_missing; //!< the keys that are needed and absent
};

} // namespace ns3::stochastic

#endif // STOCHASTIC_LAW_PARAMETERS_H
