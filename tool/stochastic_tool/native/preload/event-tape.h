// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_EVENT_TAPE_H
#define STOCHASTIC_EVENT_TAPE_H

#include <cstdint>
#include <cstring>
#include <string>

namespace ns3::stochastic
{

/**
 * Hashes the events and draws of a process, for the verb reproduce.
 *
 * Each process has a file in the directory STOCHASTIC_TAPE. It starts with a Summary. If there is
 * no STOCHASTIC_REFERENCE, two bytes of the hash after each event follow. If there is, those bytes
 * are compared with the ones in that directory, and the first event that differs is reported;
 * STOCHASTIC_STOP then ends the process. Only a window of either file is in memory.
 */
class EventTape
{
  public:
    /// The state of the hash after some event.
    struct Checkpoint
    {
        uint64_t events; //!< so far
        int64_t time;    //!< of the last one
        uint64_t hash;   //!< after it
    };

    /// The start of the file, which native/tape.py reads. It is mapped, and so survives a crash.
    struct Summary
    {
        uint64_t events;     //!< that have ended
        uint64_t draws;      //!< from all streams
        uint64_t drawSum;    //!< of their bits; a sum, as compilers order a call's arguments freely
        uint64_t hash;       //!< of times, contexts and draws; equal for every build
        uint64_t handlers;   //!< a hash of the events' types; equal only within one build
        uint64_t setup;      //!< a hash of the draws before the first event
        uint64_t unit;       //!< of time, as Time::Unit
        uint64_t isHeapOurs; //!< whether operator new reaches heap/heap.cc
        uint64_t checkpoints;        //!< how many follow; after them stands the latest event
        Checkpoint checkpoint[1024]; //!< each a sixteenth further on; enough for 2^64 events
    };

    EventTape();

    /// @return the counter of draws, at an address that stays valid in a forked child
    uint64_t* GetCounter()
    {
        return &m_summary->draws;
    }

    /// Notes the value of a draw.
    void AddDraw(double value)
    {
        uint64_t bits = 0;
        std::memcpy(&bits, &value, sizeof bits);
        m_summary->drawSum += bits;
    }

    /// Notes whether the program is inside Simulator::Run, where alone events count.
    void SetRunning(bool isRunning);

    /// Calls @p invoke for the EventImpl at @p event, and records it.
    void Invoke(void* event, void (*invoke)(void*));

    /// Keeps the hash as it is now, since the parent may go on before its child starts.
    void PrepareFork();

    /// Goes on in a file of the child's own.
    void EnterChild();

  private:
    /// Makes the file m_name and maps its summary. @return false if that name is taken
    bool Create();

    /// Adds an event that has ended. @return its two bytes
    uint16_t Add(int64_t time, uint32_t context, const void* event);

    /// @return the place of the latest event in the written or the compared file
    uint16_t& Seek();

    /// Tells the tool about the event with this @p number, counted from 1.
    void ReportDifference(uint64_t number, int64_t time, uint32_t context, const void* event);

    struct Ns3;

    const Ns3* m_ns3{nullptr};     //!< its functions, once it runs
    std::string m_directory;       //!< of this run
    std::string m_reference;       //!< of the run to compare with, if any
    std::string m_name;            //!< the same for this process in every run
    int m_stackFill;               //!< the byte with which the stack is filled before an event
    Summary* m_summary{nullptr};   //!< mapped
    uint64_t m_hashAtFork{0};      //!< see PrepareFork()
    uint16_t* m_window{nullptr};   //!< mapped
    uint64_t m_referenceEvents{0}; //!< how many the other run had
    uint64_t m_nextCheckpoint{1};  //!< a count of events
    unsigned m_forks{0};           //!< so far
    bool m_isComparing{false};     //!< until the first difference
    bool m_isBetweenEvents{false}; //!< and inside Simulator::Run
};

} // namespace ns3::stochastic

#endif // STOCHASTIC_EVENT_TAPE_H
