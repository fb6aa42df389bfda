// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_PART_H
#define STOCHASTIC_PART_H

namespace ns3
{

class Object;
class Socket;

namespace probe
{

/**
 * A part of the probe: a library that is compiled against the program's own ns-3 headers, and that
 * the gate loads into the program. It exports its one object through StochasticProbePart().
 *
 * A part that measures must leave the run as it is. So it schedules nothing, makes no Object, no
 * packet and no tag, keeps no Object alive, and never calls GetObject() or Config: each such call
 * can reorder a node's aggregates, and with them the order in which they start.
 */
class Part
{
  public:
    /// Before main(), or before the first Begin() in a program that loads ns-3 later.
    virtual void Prepare()
    {
    }

    /// Before the first Simulator::Run() of each simulation.
    virtual void Begin() = 0;

    /// Before Simulator::Destroy(), or at the program's exit.
    virtual void End()
    {
    }

    /**
     * In a simulation, an @p object of the same type as @p model is being made.
     * @return whether Look() is to be called before the next event
     */
    virtual bool NoteObject(const Object* /* object */, const Object& /* model */)
    {
        return false;
    }

    /// Finds the new objects. @return whether to be called before the next event too
    virtual bool Look()
    {
        return false;
    }

    /// In a simulation, a @p socket was asked to send a packet to its peer.
    virtual void NoteSend(const Socket& /* socket */, bool /* wasSent */)
    {
    }

  protected:
    ~Part() = default; // it lives as long as the process
};

} // namespace probe
} // namespace ns3

extern "C" ns3::probe::Part* StochasticProbePart();

#endif // STOCHASTIC_PART_H
