# The reference farm's site, vessels and technicians, with the failures and service of the newest fit
extends: farm/reference
turbines: 30
years: 10
vessels: {ctv: {count: 2}, fsv: null}
components: {fit: latest}
service: {fit: latest}
