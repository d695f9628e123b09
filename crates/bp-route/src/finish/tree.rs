//! A spanning tree, by the echo algorithm with extinction: of all roots, the lowest label wins.

use super::signal::Signal;

#[derive(Clone, Debug, Default)]
pub(super) struct Tree {
    label: Option<u64>,
    pub(super) parent: Option<usize>,
    pub(super) children: Vec<usize>,
    /// Ports that have yet to answer.
    awaited: usize,
}

impl Tree {
    /// Joins the tree of `label` through `parent`, or starts it. Returns as [`Tree::answer`] does.
    pub(super) fn explore(
        &mut self,
        label: u64,
        parent: Option<usize>,
        ports: usize,
        send: &mut impl FnMut(usize, Signal),
    ) -> bool {
        if self.label.is_none_or(|own| label < own) {
            let others = (0..ports).filter(|&port| Some(port) != parent);
            others
                .clone()
                .for_each(|port| send(port, Signal::Explore(label)));
            *self = Self {
                label: Some(label),
                parent,
                children: Vec::new(),
                awaited: others.count() + 1,
            };
        }
        self.answer(label, None, send)
    }

    /// Counts one port's answer. Returns whether this node has just become the root of a whole tree.
    pub(super) fn answer(
        &mut self,
        label: u64,
        child: Option<usize>,
        send: &mut impl FnMut(usize, Signal),
    ) -> bool {
        if self.label != Some(label) || self.awaited == 0 {
            return false;
        }
        self.children.extend(child);
        self.awaited -= 1;
        if let (0, Some(parent)) = (self.awaited, self.parent) {
            send(parent, Signal::Join(label));
        }
        self.awaited == 0 && self.parent.is_none()
    }
}
