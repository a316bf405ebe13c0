/**
 * Lindstedt's method for Duffing's oscillator, x″ + x + εx³ = 0 with x(0) = 1 and x′(0) = 0.
 *
 * In the time τ = ωt the equation is ω²x″ + x + εx³ = 0, and ω = 1 + ω₁ε + ω₂ε² + … must give x the period 2π. The
 * coefficient ωₖ adds the secular term ωₖ·τ·sin τ at the order εᵏ, and so −π·ωₖ to x′(π), which has to vanish.
 */
import { Real, type Series, space } from "cotensor";

const S = space(Real, ["τ", "ε"]);
const { ε } = S.variables;
type S = Series<number, ["τ", "ε"]>;

const oscillation = (ω: S): S => S.fix((x) => S.math`-(${x} + ε ${x}^3)/${ω}^2`.integrate("τ", 2).add(1));

let ω = S.constant(1);
for (let k = 1; k <= 3; k++) {
  // A high order in τ reaches π, and nothing above εᵏ is computed.
  const velocity = oscillation(ω).diff("τ").truncate({ τ: 90, ε: k });
  const atPi = velocity.recenter({ τ: Math.PI, ε: 0 }).coefficient([0, k]);
  console.log(`ω${k} = ${(atPi / Math.PI).toFixed(8)}`);
  ω = ω.add(ε.pow(k).mul(atPi / Math.PI));
}

const x = oscillation(ω).truncate({ τ: 90, ε: 3 });
console.log(`half a period later, with ε = 0.1: x = ${x.at({ τ: Math.PI, ε: 0.1 }).toFixed(8)}`);
