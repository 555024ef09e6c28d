/** Where to refine next, and whether stresses have settled: the judgement behind an accuracy. */
@Internal
@NullMarked
package twoscale.adapt;

import org.jspecify.annotations.NullMarked;
import twoscale.Internal;
