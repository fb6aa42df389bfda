// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_STUDY_REPORT_H
#define STOCHASTIC_STUDY_REPORT_H

/**
 * @file
 * @ingroup stochastic-study
 */

#include "studied-model.h"

#include "ns3/stochastic-program.h"

namespace ns3::stochastic
{

/// What a report says of its model.
struct ModelDescription
{
    std::string heading;              //!< the first line
    Json model;                       //!< the same as an object
    std::string partsKey;             //!< "classes" or "stations"
    std::string generator;            //!< of the random numbers
    std::vector<std::string> seeds{}; //!< if they are textbook seeds
};

/// @return such as "1 source" or "2 sources"
std::string CountOf(uint64_t count, const std::string& noun);

/// @return a table for the whole and one for each part, beside theory
Report ReportStudy(const StudiedModel& model,
                   const ModelDescription& description,
                   const QueueFindings& findings);

} // namespace ns3::stochastic

#endif // STOCHASTIC_STUDY_REPORT_H
