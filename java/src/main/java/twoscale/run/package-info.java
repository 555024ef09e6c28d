/** The driver, which takes a case from its mesh to its results, step after step. */
@Internal
@NullMarked
package twoscale.run;

import org.jspecify.annotations.NullMarked;
import twoscale.Internal;
