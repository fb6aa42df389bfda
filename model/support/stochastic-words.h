// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_WORDS_H
#define STOCHASTIC_WORDS_H

/**
 * @file
 * @ingroup stochastic-support
 */

#include <string>
#include <vector>

namespace ns3::stochastic
{

/// @return the text without the spaces around it
std::string TrimSpaces(const std::string& text);

/// @return the pieces between the commas, without the spaces around them; "" is one empty piece
std::vector<std::string> SplitAtCommas(const std::string& text);

/// @return "a, b, c"
std::string JoinWords(const std::vector<std::string>& words);

/// @return the text with A to Z in lower case
std::string ToLower(std::string text);

/// @return the text with control characters written as `\xNN`, so that it stays on one line
std::string ToOneLine(const std::string& text);

} // namespace ns3::stochastic

#endif // STOCHASTIC_WORDS_H
