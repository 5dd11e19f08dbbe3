% A fire that spreads over even fuel by heat conduction.
%
% After the fire model in appendix B of Alejandro López, "Extending CD++ Specification
% Language for Cell-DEVS Model Definition". A cell holds its temperature in kelvin, and is
% updated every millisecond. Here the border is insulated, and a cell ignites only once.

[top]
components : field
arithmetic : exact
stopTime : 8s
% Cells along each side.
parameter : size = 64
% The radius, in cells, of the patch that is alight at the start. A much smaller one goes out.
parameter : patch = 4

[field]
type : cell
dim : (size, size)
border : noflux
neighborhood : vonNeumann 1
delay : transport
defaultDelayTime : 1
units : K
initialValue : 300
initial : out { if(hip(abs(cellPos(0) - size / 2), abs(cellPos(1) - size / 2)) <= patch, 600, 300) }
% The time at which the cell caught fire, in milliseconds, or ? if it has not.
stateVariables : ignition
stateValues : ?
localTransition : burn

[burn]
% Conduction, and loss to air at 300 K.
let : conducted = 0.98689 * (0,0) + 0.0031 * ((0,-1) + (0,1) + (-1,0) + (1,0)) + 0.213
% The heat of combustion fades as the fuel is used up.
let : released = 2.74 * exp(-0.0019 * (time + 1 - $ignition))
% Fuel ignites at 573 K. Below that it only warms.
rule : { conducted + released } { $ignition := time; } 1 { $ignition = ? and (0,0) >= 573 }
rule : { max(conducted, (0,0)) } 1 { $ignition = ? }
% It burns until it has cooled to 333 K. The value 209 marks ash.
rule : { conducted + released } 1 { (0,0) > 333 }
rule : 209 100 { t }
