# An existing set, evolved anew with other masses and over a wider range.

name: MyEvolved

# Whatever is left out here comes from the set, member by member.
theory:
  masses: {charm: 1.5, bottom: 4.92, top: 172.5}
  alphas: {value: 0.13939, q: 91.1876}
  # order: lo

input:
  set: mstw2008lo                   # built in; or a name on LHAPDF's path, a directory or a file
  # q: 1.0                          # the default is the set's lowest Q
  members: all                      # or a list, such as [0, 5, 10-20]
  extrapolation: continuation       # or freeze; needed only below the set's lowest x

mesh:
  x: {min: 1.0e-7}
  q: {max: 1.0e+6}
  tolerance: 3.0e-3
