META
key;value
description;Town and village
vote_type;approval
seats;3
num_projects;4
num_votes;8
PROJECTS
project_id;name;selected
1;Town hall;0
2;Town park;0
3;Town pool;0
4;Village hall;0
VOTES
voter_id;vote
1;1,2,3
2;1,2,3
3;1,2,3
4;1,2,3
5;1,2,3
6;1,2,3
7;4
8;4
