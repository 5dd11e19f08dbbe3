% Flow injection analysis: a plug of acid spreads in a thin tube, on its way to a detector.
%
% After the FIA model in the paper on quantized Cell-DEVS that docs/quantization.md cites.
% A row is a ring, from the axis (row 0) to the wall, and a column is a section of the tube.
% A cell holds a concentration in mol/L. Lengths are in cm, speeds in cm/s and times in ms.
% The flow is laminar, and the sample diffuses across the tube but not along it.

[top]
components : tube
arithmetic : exact
stopTime : 3s
out : detector
link : reading@tube detector
% The rings, and the sections, of which the last is the detector.
parameter : size = 25
parameter : sections = 8 * size
parameter : radius = 0.025
parameter : length = 20
% The sample fills the tube this far at the start.
parameter : loop = 10.75
parameter : sample = 0.8
% The speed on the axis, which is twice the mean.
parameter : speed = 22.578
% In cm2/s.
parameter : diffusion = 3e-5
% The time between readings.
parameter : interval = 50
parameter : dr = radius / size
parameter : dx = length / sections
% In a step, no ring moves more than one section or exchanges more than two thirds of its sample.
parameter : step = trunc(1e9 / max(speed / dx, 3 * diffusion / (dr * dr))) / 1e6

[tube]
type : cell
dim : (size, sections)
border : nowrapped
neighbors : (-1,-1) (-1,0) (0,-1) (0,0) (1,-1) (1,0)
delay : transport
defaultDelayTime : step
units : out mol/L
initialValue : 0
initial : out { if(cellPos(1) < sections - 1, sample * max(0, min(1, loop / dx - cellPos(1))), 0) }
% A cell sleeps unless a value changes. The tick keeps it awake while it waits for its ring to move,
% and has an endless quantum so that it wakes no other.
neighborPorts : tick turn sum
quantum : tick inf
stateVariables : due
stateValues : 0
out : reading
link : reading@tube({size - 1}, {sections - 1}) reading
localTransition : flow
zone : detect { (0, {sections - 1})..({size - 1}, {sections - 1}) }

[flow]
let : ring = cellPos(0)
% A ring moves a whole section at a time, when its speed has carried it that far, which keeps edges sharp.
let : pace = speed * (1 - power((ring + 0.5) / size, 2)) / (1000 * dx)
let : moves = round(pace * (time + step)) > round(pace * time)
% Rings exchange sample in proportion to the surface between them, over their own volume.
let : rate = diffusion * step / 1000 / (dr * dr) / (ring + 0.5)
let : mixed = (0,0) + rate * (if(ring > 0, ring * ((-1,0) - (0,0)), 0)
                            + if(ring < size - 1, (ring + 1) * ((1,0) - (0,0)), 0))
let : upstream = (0,-1) + rate * (if(ring > 0, ring * ((-1,-1) - (0,-1)), 0)
                                + if(ring < size - 1, (ring + 1) * ((1,-1) - (0,-1)), 0))
% Pure carrier enters the tube.
let : arriving = if(cellPos(1) > 0, upstream, 0)
let : next = if(moves, arriving, mixed)
rule : { ~out := next; ~tick := (0,0)~tick + if(next = (0,0) and arriving != mixed, 1, 0); } step { t }

[detect]
% The reading is the concentration of all that flows out: each ring counts by its share of the flow.
let : ring = cellPos(0)
let : own = (0,-1) * (2 * ring + 1) * (1 - power((ring + 0.5) / size, 2)) * 4 / (2 * size * size + 1)
let : inner = (-1,-1) * (2 * ring - 1) * (1 - power((ring - 0.5) / size, 2)) * 4 / (2 * size * size + 1)
% The axis keeps time. Its turn passes out to the wall at once, and sums the rings on the way.
let : called = (-1,0)~turn > (0,0)~turn
rule : { ~turn := (0,0)~turn + 1; } { $due := time + interval; } interval { ring = 0 and time >= $due }
rule : { ~turn := (-1,0)~turn; send(reading, (-1,0)~sum + inner + own); } 0 { called and ring = size - 1 }
rule : { ~turn := (-1,0)~turn; ~sum := (-1,0)~sum + inner; } 0 { called }
rule : { } 0 { t }
