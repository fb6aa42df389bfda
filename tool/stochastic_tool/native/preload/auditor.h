// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_AUDITOR_H
#define STOCHASTIC_AUDITOR_H

#include "stream-bytes.h"
#include "trace-file.h"

#include <unordered_map>
#include <utility>

namespace ns3::stochastic
{

/**
 * Writes the history of every stream, which it knows by address. It judges nothing: the tool
 * does that once the program has ended.
 */
class Auditor
{
  public:
    /// @param trace takes the events, and must outlive this
    explicit Auditor(TraceFile& trace);

    /**
     * Opens a record for @p stream and closes any that its address had.
     * @param kind "make" for a new object, "rewind" for one whose bytes were overwritten
     */
    void Begin(const StreamBytes& stream, const char* kind);

    /// Notes the first draw of @p stream, whose number may be @p pinned. @return its counter
    uint64_t* Start(const StreamBytes& stream, uint64_t pinned);

    /// See PreloadInterface::adopt.
    uint64_t* Adopt(const void* stream, unsigned keyDraws, const char* spec);

    /// Notes that the code at @p caller deleted @p stream.
    void End(const void* stream, void* caller);

    /// Notes RngSeed and RngRun if they have changed.
    void CheckSettings();

    /// Notes a step of the simulator, with the counts at that moment.
    void NoteSimulator(const char* kind);

    /// Reads the counts, which the parent may raise before its child gets to run.
    void PrepareFork();

    /// Continues every stream under the child's name.
    void EnterChild();

  private:
    /// A living stream.
    struct Record
    {
        uint64_t number;     //!< of its counter
        uint64_t offset;     //!< where in the sequence the counter started
        uint64_t marked{0};  //!< the count last written
        uint64_t atFork{0};  //!< the position at PrepareFork()
        std::string adopted; //!< the generator that it is the key of, if any
    };

    /// @return the number of the current call stack
    uint64_t WriteCallStack();

    /// Writes every count that has changed.
    void MarkCounts();

    TraceFile& m_trace;                                //!< where the events go
    std::unordered_map<const void*, Record> m_records; //!< by address
    uint32_t (*m_getSeed)();                           //!< RngSeedManager::GetSeed
    uint64_t (*m_getRun)();                            //!< RngSeedManager::GetRun
    std::pair<uint32_t, uint64_t> m_settings{};        //!< what they last returned
};

} // namespace ns3::stochastic

#endif // STOCHASTIC_AUDITOR_H
