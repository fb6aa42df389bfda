// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_TRACE_FILE_H
#define STOCHASTIC_TRACE_FILE_H

#include <cstdint>
#include <initializer_list>
#include <map>
#include <string>
#include <vector>

namespace ns3::stochastic
{

/**
 * What a process tells the tool, in a form that survives _exit() and a crash: events are appended
 * at once to a file that all processes share, and counters live in a mapped file of its own.
 * native/trace.py reads both.
 */
class TraceFile
{
  public:
    /// @param directory made by the tool; if empty, events are dropped
    explicit TraceFile(std::string directory);
    ~TraceFile();
    TraceFile(const TraceFile&) = delete;
    TraceFile& operator=(const TraceFile&) = delete;

    /// Appends "PROCESS KIND NUMBER...", a tab, the text and a zero byte.
    void Write(const char* kind,
               std::initializer_list<uint64_t> numbers = {},
               const std::string& text = "");

    /// Names the program and its libraries, unless none was loaded since the last call.
    void WriteObjects();

    /// @return the number of the call stack of these return @p addresses, written once
    uint64_t WriteSite(const std::vector<void*>& addresses);

    /// @return the number of a new counter at zero
    uint64_t AddCounter();

    /// @return an address that stays valid, even in a forked child
    uint64_t* GetCounter(uint64_t number) const;

    /// In a forked child: takes a new name, and puts counters at zero in place of the parent's.
    void LeaveParent();

  private:
    /// Maps chunk @p index of this process's counters, at @p address if that is not null.
    uint64_t* MapChunk(size_t index, uint64_t* address) const;

    std::string m_directory;                        //!< holds both kinds of file
    std::string m_process;                          //!< unique, though process ids are reused
    int m_events{-1};                               //!< the shared file
    unsigned long long m_loads{0};                  //!< the loader's count at WriteObjects()
    std::map<std::vector<void*>, uint64_t> m_sites; //!< the stacks written so far
    std::vector<uint64_t*> m_chunks;                //!< the mapped counters
    uint64_t m_counters{0};                         //!< how many are in use
};

} // namespace ns3::stochastic

#endif // STOCHASTIC_TRACE_FILE_H
