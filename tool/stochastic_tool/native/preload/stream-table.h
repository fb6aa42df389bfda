// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_STREAM_TABLE_H
#define STOCHASTIC_STREAM_TABLE_H

#include "auditor.h"
#include "event-tape.h"
#include "run-forcer.h"
#include "stochastic-generator.h"
#include "stream-pinner.h"

#include <deque>
#include <set>

namespace ns3::stochastic
{

/// The part of a stream that does not fit into its 48 bytes.
struct Slot
{
    const StreamBytes* owner{nullptr}; //!< null while the slot is free
    uint64_t serial{0};                //!< new for each use of the slot
    uint64_t position{0};              //!< of the engine
    std::unique_ptr<Engine> engine;    //!< made at the first draw
    double halfStep{0};                //!< stands in for a draw of 0
    uint64_t* counter{nullptr};        //!< raised at each draw
    uint64_t unread{0};                //!< the counter outside an audit

    /// @return whether the engine stands where @p bytes say
    bool Serves(const StreamBytes& bytes) const
    {
        return owner == &bytes && serial == bytes.serial && position == bytes.position;
    }
};

/**
 * Everything that happens to a stream less often than a draw. The environment configures it:
 * STOCHASTIC_GENERATOR is the spec, STOCHASTIC_TRACE the tool's directory, STOCHASTIC_AUDIT asks
 * for an Auditor, STOCHASTIC_PIN for a StreamPinner, and STOCHASTIC_TAPE for an EventTape. The
 * caller holds a lock.
 */
class StreamTable
{
  public:
    StreamTable();

    /// @return the generator of all streams, or null if that is still ns-3's own
    const char* GetSwappedSpec() const;

    /// @return null outside an audit
    Auditor* GetAuditor();

    /// @return null outside the verb reproduce
    EventTape* GetTape();

    /// @return what decides the run of new streams
    RunForcer& GetForcer();

    /// Notes whether the program is inside Simulator::Run.
    void SetRunning(bool isRunning);

    /// Called last thing before a fork.
    void PrepareFork();

    /// Called first thing in a forked child.
    void EnterChild();

    /// Notes a new object, whose bytes are filled in.
    void Add(StreamBytes& stream);

    /// Readies a stream that is fresh, or whose slot does not serve it, for its next draw.
    void Start(StreamBytes& stream);

    /// See PreloadInterface::adopt.
    uint64_t* Adopt(const void* stream, unsigned keyDraws, const char* spec);

    /// Frees the engine of the stream at @p address, if there is one. @p caller deleted it.
    void Remove(const void* address, void* caller);

  private:
    /// @return an empty slot for @p stream, which replaces any that its address had
    Slot& Assign(StreamBytes& stream);

    Generator m_generator;                          //!< of all streams
    std::string m_spec;                             //!< its normal form
    TraceFile m_trace;                              //!< to the tool
    std::optional<Auditor> m_auditor;               //!< during an audit
    bool m_isInline;                                //!< whether streams need no slots
    std::deque<Slot> m_slots;                       //!< kept, as stale bytes may point to them
    std::vector<Slot*> m_free;                      //!< the slots without an owner
    std::unordered_map<const void*, Slot*> m_owned; //!< the others
    uint64_t m_serial{0};                           //!< the last one given out
    std::set<std::pair<uint32_t, uint64_t>> m_runs; //!< the seeds and runs drawn from
    std::set<std::string> m_adopted;                //!< the generators of the module's variables
    unsigned m_startsInARow{0};                     //!< with no Adopt() between them; at most 2
    RunForcer m_forcer;                             //!< for --force-run
    std::optional<StreamPinner> m_pinner;           //!< for --pin-streams
    std::optional<EventTape> m_tape;                //!< for the verb reproduce
    std::pair<uint32_t, uint64_t> m_checked{}; //!< the seed and run last held against the clock
    bool m_isRunning{false};                   //!< whether the simulator is
};

} // namespace ns3::stochastic

#endif // STOCHASTIC_STREAM_TABLE_H
