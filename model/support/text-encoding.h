// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_TEXT_ENCODING_H
#define STOCHASTIC_TEXT_ENCODING_H

/**
 * @file
 * @ingroup stochastic-support
 */

#include <string>

namespace ns3::stochastic
{

/// @return the text with U+FFFD for every byte that is not part of a UTF-8 character
std::string ToValidUtf8(const std::string& text);

/// Appends a code point below 2^16, or U+FFFD for a surrogate or a larger one.
void AppendUtf8(std::string& text, char32_t code);

} // namespace ns3::stochastic

#endif // STOCHASTIC_TEXT_ENCODING_H
