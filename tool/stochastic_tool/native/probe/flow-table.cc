// SPDX-License-Identifier: GPL-2.0-only

#include "flow-table.h"

namespace ns3::probe
{

/// As for FlowMonitor, a packet is lost at the first full second so long after its last hop.
constexpr int64_t PATIENCE_SECONDS = 10;

FlowTable::FlowTable(const Window& window)
    : m_window(window),
      m_second(std::max<int64_t>(1, Seconds(1).GetTimeStep()))
{
}

std::pair<Connection&, bool>
FlowTable::GetConnection(uint64_t hash)
{
    const auto [entry, isNew] = m_byHash.try_emplace(hash);
    if (isNew)
    {
        entry->second = &m_connections.emplace_back();
        entry->second->number = m_connections.size();
    }
    return {*entry->second, isNew};
}

void
FlowTable::Send(Connection& connection, Mark mark, uint64_t uid, uint32_t size)
{
    const int64_t now = CatchUp();
    m_flights.Add(mark, {&connection, uid, now, now, connection.sharesMarks});
    if (m_window.Holds(now))
    {
        connection.firstSent = connection.sent++ == 0 ? now : connection.firstSent;
        connection.lastSent = now;
        connection.sentBytes += size;
    }
}

void
FlowTable::Refuse(Connection& connection)
{
    connection.unrouted += m_window.Holds(GetNow()) ? 1 : 0;
}

bool
FlowTable::Holds(Mark mark, uint64_t uid)
{
    return m_flights.Find(mark, uid) != nullptr;
}

void
FlowTable::Forward(Mark mark, uint64_t uid)
{
    const int64_t now = CatchUp();
    if (Flight* flight = m_flights.Find(mark, uid); flight && !IsOverdue(*flight))
    {
        flight->lastSeen = now;
    }
}

void
FlowTable::Receive(Mark mark, uint64_t uid, uint32_t size)
{
    const int64_t now = CatchUp();
    const auto flight = m_flights.Take(mark, uid);
    if (flight && IsOverdue(*flight))
    {
        return Lose(*flight);
    }
    if (!flight || !m_window.Holds(flight->sent))
    {
        return;
    }
    Connection& connection = *flight->connection;
    connection.guessed += flight->isGuess ? 1 : 0;
    const int64_t delay = now - flight->sent;
    if (connection.received++ > 0)
    {
        connection.jitterSum += static_cast<double>(std::abs(delay - connection.lastDelay));
    }
    connection.lastDelay = delay;
    connection.delaySum += static_cast<double>(delay);
    connection.receivedBytes += size;
    connection.lastReceived = now;
    if (!connection.arrivals)
    {
        connection.arrivals = std::make_unique<Connection::Arrivals>();
        m_receiving.push_back(&connection);
    }
    connection.arrivals->delays.Add(static_cast<double>(delay));
    connection.arrivals->bytes.Add(m_grid, now, size);
}

bool
FlowTable::Drop(Mark mark, uint64_t uid)
{
    CatchUp();
    const auto flight = m_flights.Take(mark, uid);
    if (flight)
    {
        Lose(*flight);
    }
    return flight.has_value();
}

void
FlowTable::Lose(const Flight& flight) const
{
    flight.connection->lost += m_window.Holds(flight.sent) ? 1 : 0;
}

int64_t
FlowTable::CatchUp()
{
    const int64_t now = GetNow();
    if (now >= m_nextSecond)
    {
        const int64_t fullSecond = now - now % m_second;
        m_nextSecond = fullSecond + m_second;
        m_limit = fullSecond - PATIENCE_SECONDS * m_second;
        if (m_limit >= m_lastSweep)
        {
            m_lastSweep = fullSecond;
            Sweep();
        }
    }
    return now;
}

bool
FlowTable::IsOverdue(const Flight& flight) const
{
    return flight.lastSeen <= m_limit;
}

void
FlowTable::Sweep()
{
    m_flights.RemoveIf([&](const Flight& flight) {
        if (IsOverdue(flight))
        {
            Lose(flight);
        }
        return IsOverdue(flight);
    });
    const auto silent = std::partition(m_receiving.begin(), m_receiving.end(), [&](auto* each) {
        return each->lastReceived > m_limit;
    });
    std::for_each(silent, m_receiving.end(), [](Connection* each) { WriteArrivals(*each); });
    m_receiving.erase(silent, m_receiving.end());
}

void
FlowTable::WriteArrivals(Connection& connection)
{
    Record record("arrivals");
    record.Add("connection", connection.number).Add("bytes", connection.arrivals->bytes.List());
    connection.arrivals->delays.AddTo(record).Write();
    connection.arrivals.reset();
}

void
FlowTable::Finish()
{
    m_limit = GetNow() - PATIENCE_SECONDS * m_second;
    Sweep();
    Record("span").Add("start", m_window.start).Add("end", m_window.Clamp(GetNow())).Write();
    for (Connection& connection : m_connections)
    {
        if (connection.arrivals)
        {
            WriteArrivals(connection);
        }
        if (connection.sent > 0 || connection.unrouted > 0)
        {
            Record("connection")
                .Add("connection", connection.number)
                .Add("protocol", connection.protocol)
                .Add("source", connection.source)
                .Add("source_port", connection.ports >> 16U)
                .Add("destination", connection.destination)
                .Add("destination_port", connection.ports & 0xffffU)
                .Add("tx_packets", connection.sent)
                .Add("rx_packets", connection.received)
                .Add("lost_packets", connection.lost)
                .Add("unrouted_packets", connection.unrouted)
                .Add("shows_unrouted", connection.showsRefusals || connection.unrouted > 0 ? 1 : 0)
                .Add("guessed_packets", connection.guessed)
                .Add("tx_bytes", connection.sentBytes)
                .Add("rx_bytes", connection.receivedBytes)
                .Add("first_tx", connection.firstSent)
                .Add("last_tx", connection.lastSent)
                .Add("last_rx", connection.lastReceived)
                .Add("delay_sum", connection.delaySum)
                .Add("jitter_sum", connection.jitterSum)
                .Write();
        }
    }
}

} // namespace ns3::probe
