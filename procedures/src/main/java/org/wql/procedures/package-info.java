/** The procedures {@code wql.*}, and the kernel extension behind them. */
@NullMarked
package org.wql.procedures;

import org.jspecify.annotations.NullMarked;
