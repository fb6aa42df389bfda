// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_SPLAY_SCHEDULER_H
#define STOCHASTIC_SPLAY_SCHEDULER_H

/**
 * @file
 * @ingroup stochastic-scheduler
 */

#include "ns3/scheduler.h"

namespace ns3
{

/**
 * @ingroup stochastic-scheduler
 * An event queue on Sleator and Tarjan's top-down splay tree. Every operation takes amortised
 * logarithmic time. Nothing recurses, since the tree can be one long path.
 */
class SplayScheduler : public Scheduler
{
  public:
    /// @return the TypeId
    static TypeId GetTypeId();

    SplayScheduler() = default;
    ~SplayScheduler() override;
    SplayScheduler(const SplayScheduler&) = delete;
    SplayScheduler& operator=(const SplayScheduler&) = delete;

    void Insert(const Event& ev) override;
    bool IsEmpty() const override;
    Event PeekNext() const override;
    Event RemoveNext() override;
    void Remove(const Event& ev) override;

  private:
    struct TreeNode;

    /**
     * @param root a tree that is not empty
     * @param side tells of a node whether the target lies before it (-1), after it (1) or is it
     * @return the new root: the target, or a neighbour of the place where it would be
     */
    template <typename Side>
    static TreeNode* Splay(TreeNode* root, Side side);

    /// Brings the earliest event to the root.
    void SplayFirst() const;

    /// Brings the event with this key, or a neighbour, to the root.
    void SplayTo(const EventKey& key);

    mutable TreeNode* m_root{nullptr}; //!< even a peek reshapes the tree
};

} // namespace ns3

#endif // STOCHASTIC_SPLAY_SCHEDULER_H
