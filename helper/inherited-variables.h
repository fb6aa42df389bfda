// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_INHERITED_VARIABLES_H
#define STOCHASTIC_INHERITED_VARIABLES_H

/**
 * @file
 * @ingroup stochastic-helper
 */

#include "ns3/random-variable-stream.h"

#include <vector>

namespace ns3::stochastic
{

/**
 * The random variables that exist before a replication is forked. Left alone, they would draw the
 * same numbers in every replication.
 */
class InheritedVariables
{
  public:
    /// Finds them, and changes nothing.
    InheritedVariables();

    /**
     * In a replication, starts them anew under its RngRun, and restarts the automatic streams.
     *
     * An assigned stream keeps its number. So does the automatic stream of an attribute's default,
     * and the replication's own variables follow it, as in a separate process. Any other automatic
     * stream becomes one from FIRST_SPARE_STREAM on, which leaves the replication's own as they
     * are.
     */
    void FollowRun() const;

    /// Makes each of them draw 1 - u where it drew u.
    void Reflect() const;

  private:
    /// Far beyond the streams that a program assigns.
    static constexpr int64_t FIRST_SPARE_STREAM = int64_t{1} << 62U;

    struct Entry
    {
        RandomVariableStream* variable;
        uint64_t automatic; //!< its automatic stream's number, or UINT64_MAX if that is not known
        bool mayHoldSpare;  //!< a normal value, drawn under the caller's run
    };

    /// @return the entries, in an order that does not depend on their addresses
    static std::vector<Entry> Survey(std::vector<RandomVariableStream*> variables);

    std::vector<Entry> m_entries;             //!< from Survey()
    std::vector<Ptr<Object>> m_owners;        //!< keep them alive
    uint64_t m_automaticStreamsInDefaults{0}; //!< the number after the last that a default took
};

} // namespace ns3::stochastic

#endif // STOCHASTIC_INHERITED_VARIABLES_H
