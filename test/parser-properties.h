// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_PARSER_PROPERTIES_H
#define STOCHASTIC_PARSER_PROPERTIES_H

// What must hold of each parser for any input at all. The suite stochastic-text tries seeded
// mutations, and utils/fuzz lets libFuzzer choose. A breach throws std::logic_error.

#include <string>
#include <vector>

namespace ns3::stochastic::test
{

struct ParserProperty
{
    std::string name;
    void (*check)(const std::string& input); //!< may throw std::invalid_argument, to refuse it
    std::vector<std::string> samples;        //!< inputs that it accepts
};

std::vector<ParserProperty> ListParserProperties();

} // namespace ns3::stochastic::test

#endif // STOCHASTIC_PARSER_PROPERTIES_H
