import { Interval } from "cotensor";

const a = Interval.of(1, 2);
console.log(Interval.show(Interval.sin(a)));
console.log(Interval.show(Interval.sin(Interval.of(1e300))));
console.log(Interval.show(Interval.powInteger(Interval.of(-1, 2), 2)));
console.log(Interval.exp(Interval.of(1000)).hi);
