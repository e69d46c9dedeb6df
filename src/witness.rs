//! Lets a test see which algorithms really ran. Outside tests it is nothing.

/// Each algorithm calls this as it starts, with the name that `Method` displays for it.
#[inline(always)]
pub(crate) fn running(_method: &'static str) {
    #[cfg(test)]
    SEEN.with_borrow_mut(|seen| seen.iter_mut().for_each(|seen| seen.push(_method)));
}

#[cfg(test)]
thread_local!(static SEEN: core::cell::RefCell<Option<Vec<&'static str>>> = const { core::cell::RefCell::new(None) });

/// The algorithms that `work` starts on this thread, in order.
#[cfg(test)]
pub(crate) fn watch(work: impl FnOnce()) -> Vec<&'static str> {
    SEEN.set(Some(Vec::new()));
    work();
    SEEN.take().expect("watches do not nest")
}
