// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_DOUBTS_H
#define STOCHASTIC_DOUBTS_H

/**
 * @file
 * @ingroup stochastic-statistics
 */

#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

namespace ns3::stochastic
{

/// The reasons to doubt a steady-state estimate, as words to follow its name.
namespace doubts
{
constexpr const char* NO_VALUES = "has no values"; //!< nothing was measured
/// The series is worth too few independent values.
constexpr const char* TOO_SHORT = "needs a longer run: its values are too few, or too correlated";
/// So is its part beyond a percentile.
constexpr const char* FEW_BEYOND = "needs a longer run: too few independent values lie beyond it";
/// The batch means follow a slope.
constexpr const char* DRIFTS = "drifts: it needs a longer warm-up or run, or has no steady state";
/// The mean is far from normal.
constexpr const char* SKEWED =
    "rests on a few extreme stretches: it needs a longer warm-up or run, or its tail is too heavy";
/// Most batches are zero.
constexpr const char* RARE = "needs a longer run: most of its batches saw no such event";
/// The distribution has moved.
constexpr const char* MOVED =
    "lies where the run had few values at first: it needs a longer warm-up or run";
/// All batches are equal.
constexpr const char* CONSTANT = "never varied, and a rare event may not have happened yet";
/// A time and the number of jobs disagree.
constexpr const char* LITTLE = "disagrees with Little's law: jobs that have not left are missing "
                               "from it, so it needs a longer run or has no steady state";
} // namespace doubts

/// @return whether a sound run now and then has this @p doubt, by chance alone
bool CanBeChance(const std::string& doubt);

/**
 * @ingroup stochastic-statistics
 * While one of these exists, it keeps the doubts of the estimates that are handed out as plain
 * numbers. That is how they get from an experiment to its ReplicationHelper.
 */
class DoubtLog
{
  public:
    /// An estimate with a doubt.
    struct Entry
    {
        const void* owner;           //!< what made it; null once that is gone
        std::string name;            //!< its name there
        std::optional<double> value; //!< its value
        std::string doubt;           //!< words to follow the name
        bool certain{false};         //!< whether the model lets it have no other value
    };

    DoubtLog();
    ~DoubtLog();
    DoubtLog(const DoubtLog&) = delete;
    DoubtLog& operator=(const DoubtLog&) = delete;

    /**
     * @param entry replaces the one with its owner and name; without a doubt it only removes that
     * @return whether there is a log
     */
    static bool Note(const Entry& entry);

    /// Keeps the entries of an @p owner that is being destroyed from the next one at its address.
    static void Release(const void* owner);

    /// @return the entries so far
    const std::vector<Entry>& GetEntries() const;

    /// @return the names under which only certain estimates were noted
    std::set<std::string> ListCertain() const;

  private:
    DoubtLog* m_outer;                       //!< the log that this one hides
    std::vector<Entry> m_entries;            //!< see GetEntries()
    std::map<std::string, bool> m_isCertain; //!< by name; see ListCertain()
};

} // namespace ns3::stochastic

#endif // STOCHASTIC_DOUBTS_H
