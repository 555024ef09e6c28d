/** What is read from a displacement: stresses, probes, reactions and error estimates. */
@Internal
@NullMarked
package twoscale.post;

import org.jspecify.annotations.NullMarked;
import twoscale.Internal;
