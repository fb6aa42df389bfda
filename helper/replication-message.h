// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_REPLICATION_MESSAGE_H
#define STOCHASTIC_REPLICATION_MESSAGE_H

/**
 * @file
 * @ingroup stochastic-helper
 */

#include "../model/statistics/doubts.h"
#include "stochastic-replication-helper.h"

namespace ns3::stochastic
{

/// What a replication's process hands back.
struct ReplicationMessage
{
    Metrics metrics;                           //!< what the experiment returned
    std::map<std::string, std::string> doubts; //!< by the name of their metric
    std::set<std::string> certain;             //!< see Replication

    /// Gives each doubt of a @p log to the metrics that have its value, as they may be renamed. If
    /// there is none, it keeps its own name.
    void AddDoubts(const DoubtLog& log);

    /// @return bytes for a process of the same program
    std::string Encode() const;

    /// @return the message in such @p bytes; an empty one for none
    static ReplicationMessage Decode(const std::string& bytes);
};

} // namespace ns3::stochastic

#endif // STOCHASTIC_REPLICATION_MESSAGE_H
