//! Many short stacks of indices in one arena, so that none allocates on its own.

use crate::graph::{NONE, Table};

/// A stack whose cells are in [`Lists`].
#[derive(Clone, Copy)]
pub(super) struct List(u32);

impl Default for List {
    fn default() -> Self {
        Self(NONE)
    }
}

#[derive(Default)]
pub(super) struct Lists {
    /// An item and the rest of its stack.
    cells: Table<(u32, List)>,
    unused: List,
}

impl Lists {
    pub fn reset(&mut self) {
        self.cells.0.clear();
        self.unused = List::default();
    }

    pub fn push(&mut self, list: &mut List, item: u32) {
        let List(cell) = self.unused;
        if cell == NONE {
            *list = List(self.cells.add((item, *list)));
        } else {
            self.unused = self.cells[cell].1;
            self.cells[cell] = (item, *list);
            *list = List(cell);
        }
    }

    pub fn pop(&mut self, list: &mut List) -> Option<u32> {
        let &(item, rest) = self.cells.0.get(list.0 as usize)?;
        self.cells[list.0].1 = self.unused;
        self.unused = std::mem::replace(list, rest);
        Some(item)
    }
}
