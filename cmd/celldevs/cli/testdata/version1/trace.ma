% Values so small that version 1 dropped their changes and would not divide by them, even in a parameter.
% The samples beside it know this text, so leave it as it is.
[top]
components : tube
arithmetic : exact
stopTime : 30ms
parameter : amount = 4e-8
parameter : fallback = if(1 / 1e-9 = ?, 7, 0)
[tube]
type : cell
dim : (3, 5)
border : wrapped
neighborhood : vonNeumann 1
delay : transport
defaultDelayTime : 1
initialValue : 0
initial : out { if(cellPos(0) = 0, amount * (1 + cellPos(1)), 0) }
neighborPorts : tick
stateVariables : share mark
stateValues : 0 0
localTransition : mix
[mix]
rule : { ~out := ((0,0) + (0,1) + (1,0)) / 3 * 0.9; ~tick := (0,0)~tick + 1; }
       { $share := (0,0) / ((0,0) + (0,1) / 9); $mark := fallback + random; } 1 { t }
