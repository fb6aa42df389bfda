// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_PROGRESS_H
#define STOCHASTIC_PROGRESS_H

/**
 * @file
 * @ingroup stochastic-io
 * @internal Serves the module's own programs.
 */

#include <chrono>
#include <string>

namespace ns3::stochastic
{

/// Measures wall-clock time from its making.
class Stopwatch
{
  public:
    /// @return the seconds that have passed
    double GetSeconds() const
    {
        return std::chrono::duration<double>(std::chrono::steady_clock::now() - m_start).count();
    }

  private:
    std::chrono::steady_clock::time_point m_start{std::chrono::steady_clock::now()}; //!< then
};

/**
 * @ingroup stochastic-io
 * Tells on stderr how far a long piece of work has got. It is silent for the first two seconds.
 * @internal Serves the module's own programs.
 */
class Progress
{
  public:
    /// @param label names the work
    explicit Progress(std::string label);
    ~Progress();
    Progress(const Progress&) = delete;
    Progress& operator=(const Progress&) = delete;

    /// @param done the share that is finished, from 0 to 1
    void Update(double done);

  private:
    std::string m_label;    //!< names the work
    Stopwatch m_watch;      //!< since the start
    double m_nextReport{2}; //!< on that watch
    bool m_lineOpen{false}; //!< whether a terminal shows a line to be erased
};

} // namespace ns3::stochastic

#endif // STOCHASTIC_PROGRESS_H
