// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_MEASUREMENT_FILE_H
#define STOCHASTIC_MEASUREMENT_FILE_H

/**
 * @file
 * @ingroup stochastic-variable
 */

#include "ns3/stochastic-line-reader.h"

#include <memory>

namespace ns3::stochastic
{

/// Where a user's measurements stand.
struct MeasurementSource
{
    std::string path;    //!< of the file
    std::string column;  //!< a heading, or a number from 1; empty if the file has only one
    std::string decimal; //!< "point" or "comma", and the other groups thousands; or empty
};

/// The measurements in a file.
struct Measurements
{
    std::vector<double> values; //!< in the file's order
    std::string warning;        //!< if text was passed over that may be a lost value; or empty
};

/**
 * Reads a list of numbers, or a column of a table. Blank lines, lines that start with # and a few
 * titles are passed over. Whatever else is no measurement, or could be read in two ways, throws
 * std::invalid_argument with its line.
 * @param reader the file
 * @param source its column and decimal mark
 * @return at least one value
 */
Measurements ReadMeasurements(LineReader& reader, const MeasurementSource& source);

/// @return the values of a @p source in ascending order. A file that has not changed is not read
/// again while they are in use.
std::shared_ptr<const std::vector<double>> LoadMeasurements(const MeasurementSource& source);

} // namespace ns3::stochastic

#endif // STOCHASTIC_MEASUREMENT_FILE_H
