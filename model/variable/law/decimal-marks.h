// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_DECIMAL_MARKS_H
#define STOCHASTIC_DECIMAL_MARKS_H

/**
 * @file
 * @ingroup stochastic-variable
 */

#include <optional>
#include <string>

namespace ns3::stochastic
{

/// Reads the numbers of one file, whose decimal mark may be a point or a comma.
class DecimalMarks
{
  public:
    /// @param given "point" or "comma", and the other then groups thousands; empty to find out
    explicit DecimalMarks(const std::string& given);

    /// @return the number in @p text, or throws std::invalid_argument with the cause
    double Read(std::string text);

    /// @return the mark that was found, if every number with it could as well be one of thousands,
    /// as 1,250 could; else 0
    char GetDoubtfulMark() const;

  private:
    bool m_isGiven;       //!< by the user
    char m_mark;          //!< 0 until it is known
    bool m_isSure{false}; //!< whether a number has been seen in which it cannot group thousands
};

} // namespace ns3::stochastic

#endif // STOCHASTIC_DECIMAL_MARKS_H
