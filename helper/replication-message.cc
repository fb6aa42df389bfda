// SPDX-License-Identifier: GPL-2.0-only

#include "replication-message.h"

#include <cstring>

namespace ns3::stochastic
{
namespace
{

template <typename Number>
void
Write(std::string& bytes, Number number)
{
    bytes.append(reinterpret_cast<const char*>(&number), sizeof number);
}

void
Write(std::string& bytes, const std::string& text)
{
    Write(bytes, text.size());
    bytes += text;
}

template <typename Value>
void
Write(std::string& bytes, const std::map<std::string, Value>& entries)
{
    Write(bytes, entries.size());
    for (const auto& [name, value] : entries)
    {
        Write(bytes, name);
        Write(bytes, value);
    }
}

void
Write(std::string& bytes, const std::set<std::string>& names)
{
    Write(bytes, names.size());
    for (const std::string& name : names)
    {
        Write(bytes, name);
    }
}

template <typename Number>
void
Read(const char*& at, Number& number)
{
    std::memcpy(&number, at, sizeof number);
    at += sizeof number;
}

void
Read(const char*& at, std::string& text)
{
    size_t length = 0;
    Read(at, length);
    text.assign(at, length);
    at += length;
}

template <typename Value>
void
Read(const char*& at, std::map<std::string, Value>& entries)
{
    size_t count = 0;
    for (Read(at, count); count > 0; --count)
    {
        std::string name;
        Read(at, name);
        Read(at, entries[name]);
    }
}

void
Read(const char*& at, std::set<std::string>& names)
{
    size_t count = 0;
    for (Read(at, count); count > 0; --count)
    {
        std::string name;
        Read(at, name);
        names.insert(name);
    }
}

} // namespace

void
ReplicationMessage::AddDoubts(const DoubtLog& log)
{
    for (const DoubtLog::Entry& entry : log.GetEntries())
    {
        bool isPlaced = false;
        for (const auto& [name, value] : metrics)
        {
            // A 0 is too common to tell where it came from.
            if (value != 0 && entry.value == value)
            {
                doubts[name] = entry.doubt;
                isPlaced = true;
            }
        }
        if (!isPlaced)
        {
            doubts[entry.name] = entry.doubt;
        }
    }
}

std::string
ReplicationMessage::Encode() const
{
    std::string bytes;
    Write(bytes, metrics);
    Write(bytes, doubts);
    Write(bytes, certain);
    return bytes;
}

ReplicationMessage
ReplicationMessage::Decode(const std::string& bytes)
{
    ReplicationMessage message;
    if (const char* at = bytes.data(); !bytes.empty())
    {
        Read(at, message.metrics);
        Read(at, message.doubts);
        Read(at, message.certain);
    }
    return message;
}

} // namespace ns3::stochastic
