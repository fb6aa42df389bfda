// SPDX-License-Identifier: GPL-2.0-only

#include "splay-scheduler.h"

#include "ns3/abort.h"
#include "ns3/assert.h"
#include "ns3/log.h"

#include <utility>

namespace ns3
{

struct SplayScheduler::TreeNode
{
    Event event;
    TreeNode* left{nullptr};
    TreeNode* right{nullptr};
};

NS_LOG_COMPONENT_DEFINE("SplayScheduler");

NS_OBJECT_ENSURE_REGISTERED(SplayScheduler);

TypeId
SplayScheduler::GetTypeId()
{
    static TypeId tid = TypeId("ns3::SplayScheduler")
                            .SetParent<Scheduler>()
                            .SetGroupName("Stochastic")
                            .AddConstructor<SplayScheduler>();
    return tid;
}

SplayScheduler::~SplayScheduler()
{
    while (m_root)
    {
        SplayScheduler::RemoveNext();
    }
}

template <typename Side>
SplayScheduler::TreeNode*
SplayScheduler::Splay(TreeNode* root, Side side)
{
    // The nodes passed on the way down are hung, in order, into one of two side trees.
    TreeNode* earlier = nullptr;
    TreeNode* later = nullptr;
    TreeNode** earlierHook = &earlier;
    TreeNode** laterHook = &later;
    const auto descend = [&root, &side](int direction, auto towards, auto away, TreeNode**& hook) {
        if (root->*towards && side(*(root->*towards)) == direction)
        {
            TreeNode* child = root->*towards;
            root->*towards = std::exchange(child->*away, root);
            root = child;
        }
        if (!(root->*towards))
        {
            return false;
        }
        *hook = root;
        hook = &(root->*towards);
        root = *hook;
        return true;
    };
    for (bool moved = true; moved;)
    {
        const int direction = side(*root);
        moved = direction < 0
                    ? descend(-1, &TreeNode::left, &TreeNode::right, laterHook)
                    : direction > 0 && descend(1, &TreeNode::right, &TreeNode::left, earlierHook);
    }
    *earlierHook = root->left;
    *laterHook = root->right;
    root->left = earlier;
    root->right = later;
    return root;
}

void
SplayScheduler::SplayFirst() const
{
    NS_ASSERT(m_root != nullptr);
    m_root = Splay(m_root, [](const TreeNode&) { return -1; });
}

void
SplayScheduler::SplayTo(const EventKey& key)
{
    m_root = Splay(m_root, [&key](const TreeNode& node) {
        return key < node.event.key ? -1 : static_cast<int>(node.event.key < key);
    });
}

void
SplayScheduler::Insert(const Event& ev)
{
    NS_LOG_FUNCTION(this << ev.key.m_ts << ev.key.m_uid);
    auto* node = new TreeNode{ev};
    if (m_root)
    {
        SplayTo(ev.key);
        if (ev.key < m_root->event.key)
        {
            node->left = std::exchange(m_root->left, nullptr);
            node->right = m_root;
        }
        else
        {
            node->right = std::exchange(m_root->right, nullptr);
            node->left = m_root;
        }
    }
    m_root = node;
}

bool
SplayScheduler::IsEmpty() const
{
    return m_root == nullptr;
}

Scheduler::Event
SplayScheduler::PeekNext() const
{
    SplayFirst();
    return m_root->event;
}

Scheduler::Event
SplayScheduler::RemoveNext()
{
    SplayFirst();
    const Event event = m_root->event;
    delete std::exchange(m_root, m_root->right);
    return event;
}

void
SplayScheduler::Remove(const Event& ev)
{
    NS_LOG_FUNCTION(this << ev.key.m_ts << ev.key.m_uid);
    NS_ASSERT(m_root != nullptr);
    SplayTo(ev.key);
    NS_ABORT_MSG_IF(m_root->event.key.m_uid != ev.key.m_uid, "the event to remove is not pending");
    TreeNode* const earlier = m_root->left;
    delete std::exchange(m_root, m_root->right);
    if (!m_root)
    {
        m_root = earlier;
        return;
    }
    SplayFirst();
    m_root->left = earlier;
}

} // namespace ns3
