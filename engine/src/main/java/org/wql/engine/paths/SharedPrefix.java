package org.wql.engine.paths;

import org.jspecify.annotations.Nullable;

/**
 * The steps of a thread so far, shared between all paths that begin with them: those of the earlier
 * trace, then the best way from one node through another.
 *
 * @param block what the last node's regions did, if it runs a block
 */
record SharedPrefix(
    @Nullable SharedPrefix earlier, TreeNode from, TreeNode through, @Nullable PartialPath block) {}
