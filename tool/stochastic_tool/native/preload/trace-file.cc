// SPDX-License-Identifier: GPL-2.0-only

#include "trace-file.h"

#include "original.h"
#include "overlay/layers.h"
#include "process-facts.h"

#include <algorithm>
#include <cstring>
#include <ctime>
#include <fcntl.h>
#include <link.h>
#include <sys/mman.h>
#include <unistd.h>
#include <utility>

namespace ns3::stochastic
{
namespace
{

constexpr size_t CHUNK_BYTES = 1U << 16U; // a multiple of every page size
constexpr size_t CHUNK_COUNTERS = CHUNK_BYTES / sizeof(uint64_t);

std::string
NameProcess()
{
    timespec now{};
    clock_gettime(CLOCK_MONOTONIC, &now);
    return std::to_string(getpid()) + "-" +
           std::to_string(now.tv_sec * 1'000'000'000 + now.tv_nsec);
}

[[noreturn]] void
FailToWrite(const std::string& directory, int error)
{
    Fail("cannot write to " + directory + ": " + std::strerror(error));
}

} // namespace

TraceFile::TraceFile(std::string directory)
    : m_directory(std::move(directory)),
      m_process(NameProcess())
{
    if (!m_directory.empty())
    {
        const overlay::Bypass bypass;
        m_events = open((m_directory + "/events").c_str(), O_WRONLY | O_APPEND | O_CLOEXEC);
        if (m_events < 0 && errno != ENOENT) // which means that the process outlived the tool
        {
            FailToWrite(m_directory, errno);
        }
    }
}

TraceFile::~TraceFile()
{
    if (m_events >= 0)
    {
        close(m_events);
    }
}

void
TraceFile::Write(const char* kind, std::initializer_list<uint64_t> numbers, const std::string& text)
{
    if (m_events < 0)
    {
        return;
    }
    std::string event = m_process + ' ' + kind;
    for (const uint64_t number : numbers)
    {
        event += ' ' + std::to_string(number);
    }
    event += '\t' + text + '\0';
    const ssize_t written = write(m_events, event.data(), event.size());
    if (written != static_cast<ssize_t>(event.size()))
    {
        FailToWrite(m_directory, written < 0 ? errno : ENOSPC);
    }
}

void
TraceFile::WriteObjects()
{
    const auto isUnchanged = [](dl_phdr_info* object, size_t, void* loads) {
        auto& known = *static_cast<unsigned long long*>(loads);
        return std::exchange(known, object->dlpi_adds) == object->dlpi_adds ? 1 : -1;
    };
    const auto describe = [](dl_phdr_info* object, size_t, void* self) {
        uint64_t low = UINT64_MAX;
        uint64_t high = 0;
        for (int i = 0; i < object->dlpi_phnum; ++i)
        {
            if (const auto& segment = object->dlpi_phdr[i]; segment.p_type == PT_LOAD)
            {
                low = std::min<uint64_t>(low, object->dlpi_addr + segment.p_vaddr);
                high = object->dlpi_addr + segment.p_vaddr + segment.p_memsz;
            }
        }
        const bool isProgram = *object->dlpi_name == '\0';
        static_cast<TraceFile*>(self)->Write("object",
                                             {low, high, object->dlpi_addr, isProgram},
                                             isProgram ? GetProgramPath() : object->dlpi_name);
        return 0;
    };
    if (dl_iterate_phdr(isUnchanged, &m_loads) < 0)
    {
        dl_iterate_phdr(describe, this);
    }
}

uint64_t
TraceFile::WriteSite(const std::vector<void*>& addresses)
{
    const auto [site, isNew] = m_sites.emplace(addresses, m_sites.size());
    if (isNew)
    {
        WriteObjects();
        std::string text;
        for (void* address : addresses)
        {
            text += std::to_string(reinterpret_cast<uintptr_t>(address)) + ' ';
        }
        Write("site", {site->second}, text);
    }
    return site->second;
}

uint64_t
TraceFile::AddCounter()
{
    if (m_counters % CHUNK_COUNTERS == 0)
    {
        m_chunks.push_back(MapChunk(m_chunks.size(), nullptr));
    }
    return m_counters++;
}

uint64_t*
TraceFile::GetCounter(uint64_t number) const
{
    return m_chunks[number / CHUNK_COUNTERS] + number % CHUNK_COUNTERS;
}

void
TraceFile::LeaveParent()
{
    const std::string parent = std::exchange(m_process, NameProcess());
    Write("fork", {}, parent);
    m_sites.clear();
    for (size_t i = 0; i < m_chunks.size(); ++i)
    {
        MapChunk(i, m_chunks[i]);
    }
}

uint64_t*
TraceFile::MapChunk(size_t index, uint64_t* address) const
{
    const overlay::Bypass bypass;
    const auto offset = static_cast<off_t>(index * CHUNK_BYTES);
    const int file =
        open((m_directory + '/' + m_process).c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0600);
    // Reserved now, or a full disk would surface later as SIGBUS.
    if (const int error = file < 0 ? errno : posix_fallocate(file, offset, CHUNK_BYTES))
    {
        FailToWrite(m_directory, error);
    }
    const int flags = MAP_SHARED | (address ? MAP_FIXED : 0);
    void* chunk = mmap(address, CHUNK_BYTES, PROT_READ | PROT_WRITE, flags, file, offset);
    if (chunk == MAP_FAILED)
    {
        FailToWrite(m_directory, errno);
    }
    close(file);
    return static_cast<uint64_t*>(chunk);
}

} // namespace ns3::stochastic
